"""The `railspan` command. It parses, calls and prints; it computes nothing."""
