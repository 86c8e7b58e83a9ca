"""Railspan: link budgets, ring design and lab checks for railway telecom networks."""
