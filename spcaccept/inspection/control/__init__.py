"""Process control: series of lots, their charts, alarms and forecasts."""
