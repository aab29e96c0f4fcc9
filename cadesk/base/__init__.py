"""What every layer needs: messages, progress, checked changes to records, and safe writing."""
