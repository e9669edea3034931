"""Engineering: units, formulas, rules and ranking, as pure functions in SI units."""
