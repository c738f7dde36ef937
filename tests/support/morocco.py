"""The share counts of Said, El Qalli and Fadlallah (2023), kept apart from the template's copy."""

SHARES = {
    "ATW": 215_140_839,
    "BCP": 203_312_473,
    "BCI": 13_279_286,
    "BOA": 208_769_827,
    "CDM": 10_881_214,
    "CIH": 30_519_784,
}
