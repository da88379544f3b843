"""A flooded hold as a load case: the mesh, its supports, the pressure, and the cuts at the member ends."""
