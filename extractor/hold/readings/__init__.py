"""What a model cannot tell of its floors and girders, each measured again as a real ship could have it."""
