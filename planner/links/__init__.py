"""Link budgets: cable and system in, budget out."""
