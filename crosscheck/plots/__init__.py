"""Pictures. Each function returns a matplotlib `Figure`; none touches pyplot or needs a display."""
