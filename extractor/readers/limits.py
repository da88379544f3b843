"""Limits on what a model file may ask for. Each is far above real use; docs/formats.md lists them."""

MAX_MODEL_BYTES = 2 * 2**30  # a model with all its include files, unpacked; about 20 million shells
MAX_PACKING_RATIO = 200  # real decks pack 3 to 15 times; a file past this is a bomb or damaged
MAX_INCLUDE_DEPTH = 32  # real decks nest three or four deep
MAX_INCLUDE_FILES = 10_000  # counted per statement, so that a file included twice counts twice
MAX_REPLICATED_CARDS = 200_000  # Nastran's "=(n)", summed over the deck
MAX_THRU_IDS = 10_000_000  # grids within the THRU ranges of restraints and links, summed
MAX_GENERATED_IDS = 50_000_000  # members of Abaqus sets, summed over the model
MAX_PLACED_ENTITIES = 30_000_000  # nodes, elements and set members of all Abaqus instances together
MAX_INSTANCES = 20_000  # enough for every plate of the holds as an instance of its own
MAX_LINE_BYTES = 2**20  # one line of a text file
MAX_ID_DIGITS = 15  # every number of so many digits is below MAX_ID
MAX_ID = 2**53  # ids beyond this would not survive JSON or a spreadsheet
