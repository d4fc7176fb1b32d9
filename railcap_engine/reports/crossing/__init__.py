"""The study of non-stop crossing as answers, tables and charts."""
