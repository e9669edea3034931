"""Tables in files: read as people write them, and written so that they read back.

Modules named `ratings_*` are the catalog's own. The others serve any kind of table:

1. `grids.read_grids` turns CSV, TSV, pasted text, XLSX or JSON into grids of cells.
2. `tables.find_tables` finds the tables in them, given a `Vocabulary` that recognises headers.
   Titles, unit rows, footnotes and layout are gone after this: a `Table` is a list of `Column`s.
   `headers` takes a header apart. `asides.check_asides` refuses a title that scales the figures.
3. `decimals.settle_decimals` decides from the evidence what `1,500` means in each table.
4. `values.read_quantities`, `read_texts` and `read_cells` read one column each.
5. Every step notes its faults and warnings in one `Findings`, with sheet, row, column and value.
   `Findings.refuse` raises the faults together; `previews.preview_table` marks them on cells.

>>> from catalog.files.decimals import settle_decimals
>>> from catalog.files.findings import Findings
>>> from catalog.files.grids import read_grids
>>> from catalog.files.headers import name_key, split_header
>>> from catalog.files.layout import Vocabulary
>>> from catalog.files.tables import find_tables
>>> from catalog.files.values import Measure, read_quantities, read_texts
>>> from selector import units
>>> names = {"part": "part", "weight": "mass"}
>>> vocabulary = Vocabulary(
...     lambda header: names.get(name_key(split_header(header).name)), "part", frozenset({"part"})
... )
>>> findings = Findings()
>>> [table] = find_tables(read_grids("Part;Weight (g)\\n007;1.500\\n008;2,5"), vocabulary, findings)
>>> part, weight = table.columns
>>> [decimals] = settle_decimals([(table, [weight])], None, findings)
>>> read_texts(part, findings).tolist()
['007', '008']
>>> measure = Measure(units.MASS, decimals, unit=split_header(weight.header).units[0])
>>> read_quantities(weight, measure, findings).tolist()
[1.5, 0.0025]
>>> findings.refuse()

`writing.csv_bytes` and `writing.xlsx_bytes` go the other way.
"""
