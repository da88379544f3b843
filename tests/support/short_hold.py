"""The least ship that has floors and girders, for tests that are about those alone."""

from holdcheck.test_models.hold.design import Bulkhead, Design, Opening, Plating, Scantling

# Floors at x = 102.55, 105.1 and 107.65, whose outer bays have three panels, and a girder on each side.
SHORT = Design(
    holds=((2.55,) * 4,),
    bulkheads=(Bulkhead(0.0, None),),
    overhang_bays=0,
    outfitted=False,
    topside_m=None,
    bilge_radius_m=0,
    camber_m=0,
    coaming_m=0,
    girders_y_m=(9.02,),
    floors=Scantling(Plating(14.0), (Opening(10.25, 500, 750),)),
    girders=Scantling(Plating(15.0), (Opening(0.0, 500, 700),)),
)
