"""Tables in files: read as people write them, and written so that they read back.

They serve any kind of table, and know neither ratings nor prices:

1. `formats.grids.read_grids` turns CSV, TSV, pasted text, XLSX or JSON into grids of cells.
2. `tables.finder.find_tables` finds the tables in them, with a `Vocabulary` of headers.
   Titles, unit rows, footnotes and layout are gone after this: a `Table` is a list of `Column`s.
   `headers` takes a header apart. `asides.check_asides` refuses a title that scales the figures.
3. `decimals.settle_decimals` decides from the evidence what `1,500` means in each table.
4. `values.read_quantities`, `read_texts` and `read_cells` read one column each.
5. Every step notes its faults and warnings in one `Findings`, with sheet, row, column and value.
   `Findings.refuse` raises the faults together; `previews.preview_table` marks them on cells.

>>> from catalog.files.tables.decimals import settle_decimals
>>> from catalog.files.findings import Findings
>>> from catalog.files.formats.grids import read_grids
>>> from catalog.files.tables.headers import name_key, split_header
>>> from catalog.files.tables.layout import Vocabulary
>>> from catalog.files.tables.finder import find_tables
>>> from catalog.files.tables.values import Measure, read_quantities, read_texts
>>> from selector.quantities import units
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
