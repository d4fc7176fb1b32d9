"""The project file, workbooks in and out, and other formats."""
