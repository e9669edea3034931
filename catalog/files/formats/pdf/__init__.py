"""The tables of a PDF, which holds only characters and lines at places on a page.

`content` takes those from a page, and `phrases` joins the characters. `areas` finds where the
tables are. `columns`, `rows` and `table` divide an area into cells. `document` runs these steps.
"""
