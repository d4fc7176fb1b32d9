"""The study of mixed traffic as answers, tables and charts."""
