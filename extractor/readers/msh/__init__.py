"""gmsh meshes: .msh files and the live model."""
