"""A workbook of Excel 95 to 2003."""
