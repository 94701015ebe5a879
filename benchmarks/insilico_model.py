"""`python -m benchmarks.insilico_model` refits the model that ships in rules/insilico."""

from benchmarks.common import data
from fragrules import insilico
from fragrules.insilico.model import SHIPPED_MODEL

SETS = ("tissue", "oxidised", "standards")
"""Only these are under CC BY."""
CREDIT = (
    "Fitted on scores of MassBank spectra under CC BY: mouse tissues and oxidised phospholipids "
    "by RIKEN IMS (Ikeda, Tsugawa, Arita; records MSBNK-RIKEN_IMS), and standards by the "
    "University of Antwerp (records MSBNK-Antwerp_Univ). The labels are the depositors'. "
    "The model holds no spectrum."
)


def train():
    spectra = [data(f"spectra/{name}.mgf") for name in SETS]
    return insilico.train(spectra, rules="standard", preset="qtof", credit=CREDIT)


if __name__ == "__main__":
    train().model.save(SHIPPED_MODEL)
    print(f"Wrote {SHIPPED_MODEL}")
