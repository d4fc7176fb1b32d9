"""Results as documents, for the screen, the printer, a workbook and the terminal."""
