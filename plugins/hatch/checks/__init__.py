"""The checks of the rule, made on a recognised and solved cover."""
