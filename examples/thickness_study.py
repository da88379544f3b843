"""Which plate property is most worth thickening? Usage: python thickness_study.py hold.bdf ship.toml

The deck is read once with pyNastran, changed in memory, and assessed again for each PSHELL
that lies in a critical panel. The deck must be in mm.
"""

import sys

from pyNastran.bdf.bdf import read_bdf

import holdcheck

deck, ship = read_bdf(sys.argv[1], xref=False, debug=None), sys.argv[2]
holds = holdcheck.assess(deck, ship).holds
critical = {
    deck.elements[i].pid for hold in holds for panel in hold.critical_panels for i in panel.element_ids
}

print("pshell,thickness_mm,hold,cargo,W_t,gain_t_per_mm")
for pid in sorted(critical):
    plate = deck.properties[pid]
    plate.t += 1.0
    thicker = holdcheck.assess(deck, ship).holds
    plate.t -= 1.0
    for before, after in zip(holds, thicker, strict=True):
        old, new = before.cargoes[0], after.cargoes[0]
        print(f"{pid},{plate.t:g},{before.name},{old.name},{old.W_t:.0f},{new.W_t - old.W_t:.0f}")
