"""What every command needs while it runs: workers, progress, safe output, and numbers as text."""
