"""Words that users bring from their field or from other programs, and what cadesk calls those things."""

# Each of the users' words, with the beginnings of cadesk's own.
_MEANINGS = {
    "wave tracker tracking before after": ("waves", "change"),
    "arch horseshoe guttman decorana dca": ("detrend",),
    "rare scarce": ("rare", "occurrences"),
    "seriation seriate petrie bertin battleship chronology": ("seriation", "ordered table"),
    "catpca princals nonlinear ordinal likert": ("categorical pca", "level"),
    "canoco vegan ordination": ("canonical", "redundancy", "detrend", "sites"),
    "cca triplot environment environmental": ("canonical", "covariate"),
    "rda": ("redundancy",),
    "envfit": ("laying variables", "lay over the map", "overlaid"),
    "homals homogeneity mca": ("multiple correspondence",),
    "anacor ca": ("correspondence analysis",),
    "overals": ("sets",),
    "pca factor": ("principal components",),
    "mds nmds pcoa proxscal alscal": ("distance scaling", "scaling"),
    "crosstab crosstabs pivot contingency": ("cross-tabulate",),
    "tick ticks multiple-response multiresponse": ("mentions", "respondents"),
    "segment segments segmentation hcpc typology": ("cluster",),
    "cronbach reliability": ("alpha", "reliability"),
    "varimax promax oblique": ("rotat",),
    "significance p-value permutation bootstrap confidence": ("how sure", "test"),
    "passive illustrative": ("supplementary",),
    "word docx powerpoint pptx slide slides": ("report", "slides"),
    "spss sav stata dta": ("export data", "import", "open"),
    "excel xlsx": ("workbook", "export all", "import", "open"),
    "picture image png svg tiff journal": ("export figure", "page view"),
    "color": ("colour",),
    "analyze": ("analys",),
    "standardize normalization normalisation": ("standardise", "scaling"),
    "dimension dimensions": ("axes", "axis"),
    "eigenvalue eigenvalues": ("scree",),
    "recode": ("variables", "reverse"),
    "transpose": ("transpose", "swap"),
    "equal equality": ("tie", "constraints"),
    "dark": ("theme",),
    "trend": ("spacing",),
    "log": ("logarithm", "transform"),
    "dummy": ("indicator",),
    "dendrogram": ("tree",),
    "varpart": ("variation",),
    "outlier": ("supplementary", "leave out"),
    "shortcut hotkey": ("keys",),
    "cite citation": ("references",),
}
_BY_WORD = {word: own for words, own in _MEANINGS.items() for word in words.split()}


def meanings(word: str) -> tuple[str, ...]:
    """The word itself in lower case, then whatever else it may stand for."""
    word = word.casefold()
    return word, *_BY_WORD.get(word, _BY_WORD.get(word.removesuffix("s"), ()))
