"""The formats that gauges and measuring machines write."""
