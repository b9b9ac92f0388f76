"""What happens in a time step. Each process is set up once from a state, and returns what to do at every step."""
