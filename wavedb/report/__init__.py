"""The one-file report: `plan` lists the studies, `studies` runs them and `page` sets them out."""
