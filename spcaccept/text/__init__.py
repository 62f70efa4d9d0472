"""Results as rows and sentences, for the terminal, the pages and the documents."""
