"""Pages and figures from plain tables. A page draws its own charts, without matplotlib."""
