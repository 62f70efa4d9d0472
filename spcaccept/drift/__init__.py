"""Control charts, alarms and the forecast, from one summary per lot."""
