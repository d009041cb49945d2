"""The words that lists use, in English, German and French. They are compared as `squash` leaves them."""

import re
import unicodedata
from enum import Enum, auto
from typing import TypeVar

from app.intake.table.cells.grid import Cell, text_of

Meaning = TypeVar("Meaning")


def plain(cell: Cell) -> str:
    """In lower case and without accents."""
    text = unicodedata.normalize("NFKD", text_of(cell)[:200]).casefold()
    return text if text.isascii() else "".join(c for c in text if not unicodedata.combining(c))


def squash(cell: Cell) -> str:
    """Only the letters and digits."""
    return re.sub(r"[\W_]+", "", plain(cell))


def _index(words: dict[Meaning, str]) -> dict[str, Meaning]:
    return {word: meaning for meaning, text in words.items() for word in text.split()}


# The columns, each with its headers. Where a list has several, the first that is filled names a part.
_HEADERS = {
    "name": "partname panelname piecename itemname designation bezeichnung benennung name nom label libelle "
    "teilename bauteil part teil piece component element description beschreibung item panel artikel "
    "stockname",
    "number": "id no nr n num number nummer numero pos position partno partnumber partid itemno teilenr ref "
    "reference repere rep code mark",
    "length": "length len lenght l lange laenge lg longueur long",
    "width": "width wid w b breite br largeur larg",
    "height": "height h hohe hoehe hauteur haut",
    "depth": "depth d tiefe profondeur prof",
    "x": "x",
    "y": "y",
    "thickness": "thickness thick thk t dicke starke staerke materialstarke materialthickness epaisseur ep",
    "size": "size sizes dimension dimensions lxw lxwxt lengthxwidth mass masse abmessung abmessungen grosse "
    "groesse lxb format taille lxl",
    "section": "section crosssection profile profil querschnitt diameter durchmesser diametre",
    "quantity": "quantity qty qnty q count copies pieces pcs amount demand required needed qtyrequired "
    "qtyneeded totalqty totalquantity noofpieces numberofpieces nooff anzahl anz menge stuck stueck stk "
    "stuckzahl stueckzahl quantite qte qt nombre nb nbre",
    "most": "maxdemand maxquantity maxqty",
    "available": "available onhand instock qtyavailable qtyonhand bestand lagerbestand vorrat verfugbar "
    "disponible enstock",
    "material": "materialname material materials mat werkstoff holzart nomdelamatiere matiere materiau "
    "materiaux species wood essence materialcode",
    "decor": "decor dekor colour color farbe couleur",
    "material type": "materialtype materialtyp materialart typedematiere typedemateriau",
    "type": "type typ",
    "rotate": "canrotate ignoregrain rotate rotation rotatable allowrotation allowrotate rotationallowed "
    "mayrotate drehbar drehen drehung pivoter pivotable rotationautorisee",
    "fixed": "oriented norotation norotate fixed lockrotation rotationlocked donotrotate dontrotate "
    "cannotrotate cantrotate notrotatable nonrotatable preventrotation disablerotation lockorientation "
    "orientationlock fixedorientation keeporientation lockgrain grainlock nichtdrehen nichtdrehbar "
    "drehsperre nepaspivoter sansrotation rotationinterdite",
    "grain": "grain graindirection graindir grained hasgrain orientation maserung maserrichtung "
    "faserrichtung furnierrichtung laufrichtung struktur fil sensdufil veinage",
    "enabled": "enabled active include includeinoptimization includeinoptimisation aktiv actif",
    "disabled": "disabled exclude excluded skip",
    "unit": "unit units uom einheit masseinheit unite",
    "price": "productioncost price cost unitprice unitcost priceeach pricepersheet costpersheet priceperbar "
    "sheetprice sheetcost preis kosten stuckpreis einzelpreis preisproplatte prix cout prixunitaire",
    "stacking cost": "stackingcost setupcost rustkosten",
    "trim": "edgetrim trim besaumung",
    "side trim": "lefttrim righttrim toptrim bottomtrim",
    "no matter": "profit weight gewicht poids",
}
HEADERS = _index(_HEADERS)
HEADER_ORDER = {word: rank for rank, word in enumerate(HEADERS)}

# Where a list has no column for one of these, a header that only holds such a word is taken for it.
HINTS = {
    "length": r"^(?:length|lange|longueur)\b",
    "width": r"^(?:width|breite|largeur)\b",
    "grain": r"\bgrain|maser|\bfil\b",
    # Strict, as one more word may reverse the sense.
    "rotate": r"^(?=.*(?:rotat|dreh|pivot))[\W_]*(?:(?:allow|allowed|permitted|possible|ok|can|may|be|is|part"
    r"|piece|panel|teil|darf|werden|erlaubt|moglich|peut|autoriser|autorisee|la|y|n|rotate|rotated|rotation"
    r"|rotatable|drehen|drehung|drehbar|gedreht|pivoter|pivotable)(?:[\W_]+|$))+$",
    "thickness": r"thick|dicke|starke|epaisseur",
    "quantity": r"\b(?:qty|quantity|anzahl|menge|quantite|qte)\b",
    "material": r"material|werkstoff|matiere|materiau|substrate",
}
TURNING = re.compile(r"rotat|dreh|pivot|orient|\bturn|grain|maser|\bfil\b")
NO_HINT = re.compile(
    r"edg|band|kante|chant|total|gesamt|cost|price|preis|prix|area|group|match|descr|beschr|url|tag|[0-9]"
    r"|\b(?:no|not|non|nicht|ohne|sans|lock\w*|prevent|disable\w*|ignor\w*|max|min|sum|per|pro|angle)\b"
)

# Words around a size's header. The size to cut outranks a plain one, which outranks the finished one.
SIZE_RANKS = _index(
    {
        0: "raw rough cut cutting blank roh zuschnitt zuschnitts debit dedebit decoupe brut brute",
        1: "part panel piece item sheet stock board bar roll platten teile stangen",
        2: "finished finish final actual net bbox fertig fini finie capable",
    }
)

# Columns that change the problem in ways that cutmerge does not know, with the values that change nothing.
UNSUPPORTED = {
    "nestinglength": "zero",
    "longexpansion": "zero",
    "shortexpansion": "zero",
    "z": "zero",
    "copiesmin": "zero",
    "eligibilityid": "negative",
    "maximumstackability": "endless",
    "maximumweight": "endless",
    "maximumweightafter": "endless",
    "maximumweightabove": "endless",
    "stackid": "distinct",
    "groupid": "equal",
}


class Kind(Enum):
    PANEL = auto()
    TIMBER = auto()
    BAR = auto()
    NOT_CUT = auto()
    GROUP = auto()
    STOCK = auto()
    UNSAID = auto()


KINDS = _index(
    {
        Kind.PANEL: "sheetgoods sheetgood sheet sg panel inputpanel platte panneau",
        Kind.TIMBER: "solidwood roughlumber rl dimensionedlumber dl massivholz boismassif",
        Kind.BAR: "dimensional bar linear stangenware stange barre",
        Kind.NOT_CUT: "edgebanding edgeband edging edge banding hardware accessory veneer otheritems "
        "otheritem oi labour labor inputedging inputhardware inputlabour kantenband kante umleimer zubehor "
        "beschlag beschlage furnier bandedechant chant accessoire quincaillerie feuilledeplacage placage",
        Kind.GROUP: "group inputgroup",
        Kind.STOCK: "stock stocksheet",
        Kind.UNSAID: "undefined unbestimmt nondefini part",
    }
)
# OpenCutList names a strip of edge banding after its part, which tells it where the type column was dropped.
EDGE_NAME = re.compile(
    r".* - (?:edge (?:length|width)|kantenband (?:lange|breite)|chant (?:longueur|largeur)) [12]"
)

TICKS = {"x", "\u2713", "\u2714"}
YES_OR_NO = _index(
    {
        True: "true yes y 1 on x wahr ja j vrai oui o allowrotation allowed",
        False: "false no n 0 off falsch nein faux non norotation never",
    }
)
UNSAID = {"allowifnograin", "default", "sameasmaterial", "na"}
GRAINS = _index(
    {
        "none": "none any free nograin either keine ohne egal aucun sans libre",
        "length": "length l lengthwise lengthways long along alonglength langs laengs lange longueur",
        "width": "width w widthwise widthways short across cross crosswise alongwidth quer q b breite "
        "largeur travers",
        "vertical": "v vertical vertikal senkrecht height",
        "horizontal": "h horizontal waagerecht waagrecht",
    }
)
DITTO = {'"', "''", "\u3003", "ditto", "dito", "dto.", "idem"}
TOTAL = re.compile(
    r"(?:(?:grand|sub|sous)[ -]?)?"
    r"(?:totals?|totaux|sum|summe|somme|gesamt\w*|insgesamt|zwischensumme|\u03c3)\b.*"
)
STOCK_SHEET = re.compile(
    r"stock|inventory|offcut|remnant|lager|bestand|vorrat|reste|chutes|^(?:sheets|boards)$"
)
