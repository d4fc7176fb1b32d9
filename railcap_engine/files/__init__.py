"""Files in and out.

project_file, examples             the `.railcap` file and the bundled projects
inputs                             one project from any mix of files
importing/, formats/               users' tables, and other programs' files
export/                            workbooks
safe_write, output_path, refusals  writing whole or not at all, and saying why a file failed
"""
