"""Settings, scans, evidence, table schemas and the record of a run."""
