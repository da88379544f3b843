"""Every length, in m, that decides what touches what. Eight-column coordinates are good to 0.1 mm at best."""

# Points this close are one point: rounding noise of some tenths of a mm on either of them.
NOISE = 0.0015
# A node this close to a web's plane, or to the inner bottom, lies in it.
IN_PLANE = 0.010
# A web that stops further than this from its support has a gap. CAD plates stop at the other's face.
MESH_GAP = 0.005
CAD_GAP = 0.020
# A girder or longitudinal this close to the hopper girder has merged with it.
MERGED = 0.05
# Stiffeners are sniped short of the plate that they run to.
SNIPE = 0.075
# A floor this close to a hold end is under the stool or bulkhead; two webs this close are one, meshed twice.
SAME_FRAME = 0.25
# The hopper girder is the girder nearest the knuckle, if it is this close.
AT_KNUCKLE = 0.5
# The widest manhole, or the widest single element that stands in for one.
WIDEST_OPENING = 1.3
# Plating from bottom to inner bottom that is shorter than this is a stiffener.
SHORTEST_WEB = 0.35
# Heights between which a double bottom is looked for.
DOUBLE_BOTTOM = (0.4, 4.5)
