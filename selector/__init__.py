"""Engineering: units, formulas, rules and ranking, as pure functions in SI units."""

from selector import old_imports

old_imports.install()
