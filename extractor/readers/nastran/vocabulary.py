"""What becomes of the cards that are not read. Any that is not known to be harmless is named to the user."""

import re

from ..assembly import EDGES, UNREADABLE, Report, note_skipped_elements, note_unknown

_MOVES_NODES = re.compile(r"SELOC|SEMPLN|RELOC|INSTNCE|MDLOC|MDMOVE|MDMIR\d|MDROT\d|MDTRAN")
# None of these holds plating, a stiffener, a thickness, a strength or a position.
_HARMLESS_KINDS = {
    "loads": r"""FORCE[12]? MOMENT[12]? PLOAD\w* GRAV ACCEL[12]? RFORCE[12]? LOAD\w* CLOAD LSEQ [DS]LOAD\w*
        [RT]LOAD[12] DAREA DELAY DPHASE DEFORM SPCD SPCR TEMP\w* TIC NOLIN\d RANDPS RANDT1 ACSRCE BOLT\w*""",
    "masses and dampers": r"CONM[12] [CP]MASS\d? NSM\w* [CP]DAMP\w* [CP]VISC",
    # A hold needs none of these, and a solver is told of them.
    "links and restraints": r"""RB[AE]\w* RROD RSPLINE RSSCON RTRPLT1? RJOINT MPC\w* SPC\w+ SUPORT1? GENEL DMI\w*
        [CP]ELAS\w* [CP]BUSH\w* [CP]GAP [CP]WELD [CP]FAST [CP]SEAM SWLDPRM""",
    "contact": r"BC[A-Z]\w* BG[A-Z]\w* BSURFS? BLSEG BFRIC BOUTPUT BWIDTH CONTACT PCONT TIE SURF",
    "solution": r"""PARAM MDLPRM EIG[BCPR]L? NLPARM NLPCI NLSTEP NLCNTL\w* NLOUT NLADAPT NLMOPTS TSTEP\w* FREQ\d?
        ITER DTI ECHOON ECHOOFF HDF5OUT CAMPBLL""",
    "sets and output": r"""[ABCQU]SET1? OMIT1? SE[BCQU]?SET1? SET\d? [SE]POINT SEQGP PLOTEL\d? MON[A-Z]\w* GROUP
        PANEL""",
    "tables": r"TABLE[DM]\d TABLEST TABDMP1 TABRND[1G] DEQATN DTABLE",
    "heat": r"MAT[45] MATT[45] CHBDY[EGP] PHBDY P?CONVM? QVOL QVECT QBDY\d QHBDY RAD[A-Z]+",
    "fluids": r"""[CP]AERO\d AE[A-Z]+ SPLINE\d TRIM\d? FLUTTER FLFACT MKAERO\d GUST CSSCHD DIVERG MFLUID ELIST
        MAT10 ACMODL""",
    "aims of an optimisation": r"DRESP\d DCONSTR DCONADD DOPTPRM DSCREEN DLINK DDVAL",
    # These matter only to the elements or grids that use them, which are spoken of themselves.
    "used by others": r"PL?SOLID PCOMPL?S PBEND PBEAM3 CORD\w+ MATFAT MATFTG",
}
_HARMLESS = re.compile("|".join(" ".join(_HARMLESS_KINDS.values()).split()))
_ELEMENT = re.compile(
    r"C(HEX|PENT|TETR|PYR|QUAD|TRI|SHEAR|PLST|BEAM|BEND|BAR$|ROD|TUBE|ONROD|TRAX|QD|ONEAX)\w*"
)


def judge_skipped(report: Report) -> None:
    """Refuse, or warn of, each kind of skipped card that could change a result."""
    elements, unknown = {}, []
    for name, count in report.skipped.items():
        if _MOVES_NODES.fullmatch(name):
            text = f"{count} {name} cards are not read. They move nodes: export the model as one flat deck."
            report.fault("unread-part", report.first_places.get(name, 0), text)
        elif _ELEMENT.fullmatch(name):
            elements[name] = count
        elif not (_HARMLESS.fullmatch(name) or name in (UNREADABLE, EDGES)):
            unknown.append(name)
    for name in elements:
        del report.skipped[name]  # they are counted again with the warning
    note_skipped_elements(
        elements, report, min((report.first_places.get(name, 0) for name in elements), default=0)
    )
    note_unknown(unknown, "cards", report)
