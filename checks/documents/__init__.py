"""A file to its prose and its statements. `checks.documents.reading.read_document` is the way in."""
