"""An OpenDocument spreadsheet, as LibreOffice saves it."""
