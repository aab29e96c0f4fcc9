"""The texts that a report can cite, and what it says of the method."""

from dataclasses import dataclass, field

BOCKENHOLT_TAKANE = (
    "Böckenholt, U. & Takane, Y. (1994). Linear constraints in correspondence analysis. "
    "In M. Greenacre & J. Blasius (Eds.), Correspondence Analysis in the Social Sciences, chapter 5."
)
BORG_GROENEN = "Borg, I. & Groenen, P. (2005). Modern Multidimensional Scaling, chapter 24."
DE_LEEUW_VAN_DER_HEIJDEN = (
    "De Leeuw, J. & Van der Heijden, P. (1988). Correspondence analysis of incomplete contingency tables."
)
GIFI = "Gifi, A. (1990). Nonlinear Multivariate Analysis."
GOLDSTEIN = "Goldstein, H. (1987). The choice of constraints in correspondence analysis."
GREENACRE = "Greenacre, M. (2007). Correspondence Analysis in Practice, second edition."
LAURO_DAMBRA = (
    "Lauro, N. & D’Ambra, L. (1984). L’analyse non symétrique des correspondances. "
    "In E. Diday et al. (Eds.), Data Analysis and Informatics III, 433–446."
)
TER_BRAAK = (
    "Ter Braak, C. J. F. (1986). Canonical correspondence analysis: a new eigenvector technique for "
    "multivariate direct gradient analysis. Ecology, 67, 1167–1179."
)
TER_BRAAK_PARTIAL = (
    "Ter Braak, C. J. F. (1988). Partial canonical correspondence analysis. "
    "In H. H. Bock (Ed.), Classification and Related Methods of Data Analysis, 551–558."
)
VAN_BUUREN_DE_LEEUW = (
    "Van Buuren, S. & De Leeuw, J. (1992). Equality constraints in multiple correspondence analysis."
)


@dataclass
class Description:
    """What was computed, as a paper's methods section would say it. A text is cited only by a sentence."""

    sentences: list[str] = field(default_factory=list)
    references: set[str] = field(default_factory=set)
    cited_by: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by sentence

    def add(self, sentence: str, *references: str) -> "Description":
        self.sentences.append(sentence)
        self.references.update(references)
        self.cited_by[sentence] = references
        return self
