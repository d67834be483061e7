//! The rules of the calculus, in the notation of description logic. `CALCULUS.md` tells how they are applied.
//!
//! `C` and `D` are classes, `r`, `s` and `t` are properties or their inverses, and `x`, `y` and `z` are individuals. A
//! rule that concludes a class for `x` from other classes of `x` is applied to any member of a class too.

use crate::level::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    // The OWL 2 RL/RDF rules (OWL 2 Profiles, section 4.3).
    /// x ⟹ x = x
    EqRef,
    /// x = y, y = z ⟹ x = z
    EqTrans,
    /// x = y, C(x) ⟹ C(y)
    EqRepS,
    /// x = y, both classes or both properties ⟹ x ≡ y
    EqRepO,
    /// x = y, x ≠ y ⟹ ⊥(x)
    EqDiff1,
    /// x = y, both in one `owl:AllDifferent` ⟹ ⊥(x)
    EqDiff2,
    /// r(x, y), ∃r.⊤ ⊑ C ⟹ C(x)
    PrpDom,
    /// r(x, y), ⊤ ⊑ ∀r.C ⟹ C(y)
    PrpRng,
    /// r(x, y), r(x, z), r functional ⟹ y = z
    PrpFp,
    /// r(x, z), r(y, z), r inverse-functional ⟹ x = y
    PrpIfp,
    /// r(x, x), r irreflexive ⟹ ⊥(x)
    PrpIrp,
    /// r(x, y), r ⊑ r⁻ ⟹ r(y, x)
    PrpSymp,
    /// r(x, y), r(y, x), r asymmetric ⟹ ⊥(x)
    PrpAsyp,
    /// r(x, y), r(y, z), r transitive ⟹ r(x, z). It also carries ∃ and ∀ along r.
    PrpTrp,
    /// r(x, y), r ⊑ s ⟹ s(x, y)
    PrpSpo1,
    /// r(x, y), s(y, z), r ∘ s ⊑ t ⟹ t(x, z). Also C ⊑ ∃r.∃s.D ⟹ C ⊑ ∃t.D.
    PrpSpo2,
    /// r(x, y), s(x, y), r and s disjoint ⟹ ⊥(x)
    PrpPdw,
    /// r(x, y), r ⊑ s⁻ ⟹ s(y, x). W3C numbers its two directions.
    PrpInv,
    /// C(x), C(y), x and y named and alike in a key of C ⟹ x = y
    PrpKey,
    /// r(x, y) is denied ⟹ (¬∃r.{y})(x). W3C numbers it for individuals and for literals.
    PrpNpa,
    /// C₁(x), …, Cₙ(x) ⟹ (C₁ ⊓ … ⊓ Cₙ)(x)
    ClsInt1,
    /// C(x), (¬C)(x) ⟹ ⊥(x)
    ClsCom,
    /// r(x, y), C(y) ⟹ (∃r.C)(x)
    ClsSvf1,
    /// (∀r.C)(x), r(x, y) ⟹ C(y)
    ClsAvf,
    /// (∃r.{y})(x) ⟹ r(x, y)
    ClsHv1,
    /// r(x, y) ⟹ (∃r.{y})(x)
    ClsHv2,
    /// (≤1 r.C)(x), r(x, y), r(x, z), C(y), C(z) ⟹ y = z
    ClsMaxc2,
    /// {x}(x), and {y}(x) ⟹ x = y
    ClsOo,
    /// C(x), C ⊑ D ⟹ D(x)
    CaxSco,
    /// C(x), D(x), C and D disjoint ⟹ ⊥(x)
    CaxDw,
    /// The same, for `owl:AllDisjointClasses` and `owl:disjointUnionOf`.
    CaxAdc,
    /// A literal is in each data range that holds its value.
    DtType2,
    /// Literals with one value are equal.
    DtEq,
    /// Literals with different values differ, so both cannot be the only value.
    DtDiff,
    /// D(v), the value of v is not in D ⟹ ⊥(v)
    DtNotType,
    /// C ⊑ ⊥ ⟹ C ⊑ D
    ScmCls,
    /// C ⊑ D, D ⊑ E ⟹ C ⊑ E
    ScmSco,
    /// C ≡ D ⟹ C ⊑ D
    ScmEqc1,
    /// C ⊑ D, D ⊑ C ⟹ C ≡ D
    ScmEqc2,
    /// r ⊑ s, s ⊑ r ⟹ r ≡ s
    ScmEqp2,
    /// C ⊑ D, r ⊑ s ⟹ ∃r.C ⊑ ∃s.D
    ScmSvf1,
    /// C ⊑ D ⟹ ∀r.C ⊑ ∀r.D
    ScmAvf1,
    /// C ⊑ D, r ⊑ s ⟹ ∀s.C ⊑ ∀r.D
    ScmAvf2,

    // The RDF and RDFS entailment patterns (RDF 1.1 Semantics, sections 8 and 9).
    /// A predicate is an `rdf:Property`.
    RdfD2,
    /// [`PrpDom`](Self::PrpDom), at the level of RDFS.
    Rdfs2,
    /// [`PrpRng`](Self::PrpRng), at the level of RDFS.
    Rdfs3,
    /// A subject or object is an `rdfs:Resource`.
    Rdfs4,
    /// r ⊑ s, s ⊑ t ⟹ r ⊑ t
    Rdfs5,
    /// r ⊑ r
    Rdfs6,
    /// [`PrpSpo1`](Self::PrpSpo1), at the level of RDFS.
    Rdfs7,
    /// C ⊑ ⊤
    Rdfs8,
    /// [`CaxSco`](Self::CaxSco), at the level of RDFS.
    Rdfs9,
    /// C ⊑ C
    Rdfs10,
    /// [`ScmSco`](Self::ScmSco), at the level of RDFS.
    Rdfs11,
    /// A datatype is under `rdfs:Literal`.
    Rdfs13,

    // Several of W3C's rules in one step, and others about properties.
    /// r(x, y), x = x′, y = y′ ⟹ r(x′, y′): eq-rep-s and eq-rep-o.
    EqRep,
    /// r ⊑ s, s has the domain C, C ⊑ D ⟹ r has the domain D: scm-dom1 and scm-dom2.
    ScmDom,
    /// The same for ranges: scm-rng1 and scm-rng2.
    ScmRng,
    /// r ⊑ s⁻, s⁻ ⊑ r ⟹ r `owl:inverseOf` s
    InverseRoles,
    /// A property is functional, say, because one above it is.
    InheritedCharacteristic,
    /// r has the ranges D₁, …, Dₙ, whose common values are in D ⟹ r has the range D
    RangeIntersection,
    /// What an axiom uses as a class is an `rdfs:Class`.
    UsedAsClass,

    // What the completion rules for EL add to those.
    /// C ⊑ ⊥ ⟹ ∃r.C ⊑ ⊥
    BottomPropagation,
    /// C(x) ⟹ {x} ⊑ C
    Nominal,
    /// r reflexive ⟹ ⊤ ⊑ ∃r.Self
    Reflexivity,
    /// r(x, x) ⟹ (∃r.Self)(x)
    SelfIntroduction,
    /// (∃r.Self)(x) ⟹ r(x, x)
    SelfElimination,
    /// D₁(x), …, Dₙ(x), no value is in all of them ⟹ ⊥(x)
    EmptyDataRange,

    // Beyond EL and RL. These are sound, and promise no completeness.
    /// (∃r.C)(x), (∀s.D)(x), r ⊑ s ⟹ (∃r.(C ⊓ D))(x)
    UniversalPropagation,
    /// (∃r.C)(x), (∃r.D)(x), (≤1 r)(x) ⟹ (∃r.(C ⊓ D))(x). Also r(y, x), (∃r⁻.C)(x), (≤1 r⁻)(x) ⟹ C(y).
    AtMostOne,
    /// (≥n r.C)(x), (≤m s.C)(x), r ⊑ s, m < n ⟹ ⊥(x)
    CardinalityClash,
    /// (≤n r.C)(x), x has more than n different values of r in C ⟹ ⊥(x)
    AtMostClash,
    /// C ⊑ D₁ ⊔ … ⊔ Dₙ ⟹ C ⊑ (C ⊓ D₁) ⊔ … ⊔ (C ⊓ Dₙ)
    CaseSplit,
    /// Each Cᵢ is under D or is empty ⟹ C₁ ⊔ … ⊔ Cₙ ⊑ D
    UnionElimination,

    // The frame of a proof.
    /// The triple is in the graph. A [`Step`](crate::Step) has `None` for this.
    Asserted,
    /// The triple holds in every graph.
    Axiomatic,
    /// It follows from its form, as C ⊓ D ⊑ C does.
    Tautology,
    /// It says what its one premise says.
    Restatement,
    /// It is supposed, for a [`Refutation`](Self::Refutation).
    Assumption,
    /// The opposite leads to ⊥.
    Refutation,
    /// An N3 rule concluded it, outside the reasoner.
    N3,
    /// The tableau found no model of the premises in which it fails.
    Tableau,
}

impl Rule {
    /// The name that W3C gives the rule, if it has one.
    pub fn standard_name(self) -> Option<&'static str> {
        Some(match self {
            Self::EqRef => "eq-ref",
            Self::EqTrans => "eq-trans",
            Self::EqRepS => "eq-rep-s",
            Self::EqRepO => "eq-rep-o",
            Self::EqDiff1 => "eq-diff1",
            Self::EqDiff2 => "eq-diff2",
            Self::PrpDom => "prp-dom",
            Self::PrpRng => "prp-rng",
            Self::PrpFp => "prp-fp",
            Self::PrpIfp => "prp-ifp",
            Self::PrpIrp => "prp-irp",
            Self::PrpSymp => "prp-symp",
            Self::PrpAsyp => "prp-asyp",
            Self::PrpTrp => "prp-trp",
            Self::PrpSpo1 => "prp-spo1",
            Self::PrpSpo2 => "prp-spo2",
            Self::PrpPdw => "prp-pdw",
            Self::PrpInv => "prp-inv",
            Self::PrpKey => "prp-key",
            Self::PrpNpa => "prp-npa",
            Self::ClsInt1 => "cls-int1",
            Self::ClsCom => "cls-com",
            Self::ClsSvf1 => "cls-svf1",
            Self::ClsAvf => "cls-avf",
            Self::ClsHv1 => "cls-hv1",
            Self::ClsHv2 => "cls-hv2",
            Self::ClsMaxc2 => "cls-maxc2",
            Self::ClsOo => "cls-oo",
            Self::CaxSco => "cax-sco",
            Self::CaxDw => "cax-dw",
            Self::CaxAdc => "cax-adc",
            Self::DtType2 => "dt-type2",
            Self::DtEq => "dt-eq",
            Self::DtDiff => "dt-diff",
            Self::DtNotType => "dt-not-type",
            Self::ScmCls => "scm-cls",
            Self::ScmSco => "scm-sco",
            Self::ScmEqc1 => "scm-eqc1",
            Self::ScmEqc2 => "scm-eqc2",
            Self::ScmEqp2 => "scm-eqp2",
            Self::ScmSvf1 => "scm-svf1",
            Self::ScmAvf1 => "scm-avf1",
            Self::ScmAvf2 => "scm-avf2",
            Self::RdfD2 => "rdfD2",
            Self::Rdfs2 => "rdfs2",
            Self::Rdfs3 => "rdfs3",
            Self::Rdfs4 => "rdfs4",
            Self::Rdfs5 => "rdfs5",
            Self::Rdfs6 => "rdfs6",
            Self::Rdfs7 => "rdfs7",
            Self::Rdfs8 => "rdfs8",
            Self::Rdfs9 => "rdfs9",
            Self::Rdfs10 => "rdfs10",
            Self::Rdfs11 => "rdfs11",
            Self::Rdfs13 => "rdfs13",
            _ => return None,
        })
    }

    /// RDFS has its own names for the rules that it shares with OWL 2 RL.
    pub(crate) fn at_level(self, level: Level) -> Self {
        match self {
            _ if level == Level::Owl => self,
            Self::PrpDom => Self::Rdfs2,
            Self::PrpRng => Self::Rdfs3,
            Self::PrpSpo1 => Self::Rdfs7,
            Self::CaxSco => Self::Rdfs9,
            Self::ScmSco => Self::Rdfs11,
            _ => self,
        }
    }
}
