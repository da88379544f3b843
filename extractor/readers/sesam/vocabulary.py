"""The records that are read, and those that can change no result. Any other is named to the user."""

import re

WANTED = ("IDENT", "IEND", "UNITS", "GNODE", "GCOORD", "GELMNT1", "GELREF1", "GELTH", "GBEAMG", "GBARM")
WANTED += (
    "MISOSEL",
    "TDMATER",
    "TDSECT",
    "TDSETNAM",
    "GSETMEMB",
    "GUNIVEC",
    "GECCEN",
    "GECC",
    "BNBCD",
    "BNDISPL",
)
ANISOTROPIC = ("MORSMEL", "MORSSEL")
_HARMLESS_KINDS = {
    "names and concepts": r"DATE TEXT TD\w+ TSLAYER SCON\w+ HIERARCH HSUP\w+",
    "loads and masses": r"""BEDRAG1 BEISTE BELLAX BELLO2 BELOAD1 BEMASS1 BEUSLO BEUVLO BEWAKIN BEWALO1 BGRAV BNACCLO
        BNINCO BNLOAD BNLOAX BNMASS BNTEMP BNWALO BRIG\w+ BSELL MGMASS MGLMASS GLMASS MGDAMP MGLDAMP MAXDMP""",
    # A hold needs none of these, and a solver is told of them or of the elements that use them.
    "links, hinges and springs": r"BLDEP BQDP BNTRCOS BNDOF BELFIX AMATRIX AMD\w+ MGSPRNG MAXSPR MSHGLSP MCNT",
    "profiles, whose area GBEAMG gives": r"GBOX GCHANR? GDOBO GIORHR? GLSECR? GPIPE GTONP GUSYI",
    "integration and stress points": r"GELINT GELSTRP GCROINT",
    "materials of solids and of heat": r"MORSSOL MTRSOL MISOHL MISOHNL",
    "results": r"R[DV]\w+ RSUM\w+ RBLODCMB RS[A-Z]+ W[A-Z0-9]+",
}
HARMLESS = re.compile("|".join(" ".join(_HARMLESS_KINDS.values()).split()))
