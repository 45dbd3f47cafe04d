"""The manual's tables of results. Each function yields a table's header, and then its rows."""
