"""The network: its model, its plan, routing, failures and design. No files, no instruments."""
