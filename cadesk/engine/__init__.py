"""Internal. The mathematics: arrays in, frozen arrays out."""
