namespace Moho.Reports.Report;

/// <summary>A paper that the report's methods cite.</summary>
/// <param name="Authors">As the text names them.</param>
/// <param name="Source">Where it appeared.</param>
internal sealed record Citation(string Authors, string Year, string Title, string Source)
{
    public static readonly Citation Iasp91 = new(
        "Kennett and Engdahl",
        "1991",
        "Traveltimes for global earthquake location and phase identification",
        "Geophys. J. Int. 105, 429–465"
    );

    public static readonly Citation Ak135 = new(
        "Kennett et al.",
        "1995",
        "Constraints on seismic velocities in the Earth from traveltimes",
        "Geophys. J. Int. 122, 108–124"
    );

    public static readonly Citation Prem = new(
        "Dziewonski and Anderson",
        "1981",
        "Preliminary reference Earth model",
        "Phys. Earth Planet. Inter. 25, 297–356"
    );

    public static readonly Citation Ccp = new(
        "Dueker and Sheehan",
        "1997",
        "Mantle discontinuity structure from midpoint stacks of converted P to S waves across the Yellowstone hotspot "
            + "track",
        "J. Geophys. Res. 102, 8313–8327"
    );

    public static readonly Citation Iterative = new(
        "Ligorría and Ammon",
        "1999",
        "Iterative deconvolution and receiver-function estimation",
        "Bull. Seismol. Soc. Am. 89, 1395–1400"
    );

    public static readonly Citation WaterLevel = new(
        "Clayton and Wiggins",
        "1976",
        "Source shape estimation and deconvolution of teleseismic bodywaves",
        "Geophys. J. R. Astron. Soc. 47, 151–177"
    );

    public static readonly Citation Multitaper = new(
        "Park and Levin",
        "2000",
        "Receiver functions from multiple-taper spectral correlation estimates",
        "Bull. Seismol. Soc. Am. 90, 1507–1520"
    );

    public static readonly Citation ExtendedTime = new(
        "Helffrich",
        "2006",
        "Extended-time multitaper frequency domain cross-correlation receiver-function estimation",
        "Bull. Seismol. Soc. Am. 96, 344–347"
    );

    public static readonly Citation Gong = new(
        "Gong et al.",
        "2022",
        "Deep learning for quality control of receiver functions",
        "Front. Earth Sci. 10, 921830"
    );

    public static readonly Citation DeepRfqc = new(
        "Sabermahani and Frederiksen",
        "2024",
        "DeepRFQC: automating quality control for P-wave receiver function analysis using a U-net inspired network",
        "Seismica 3"
    );

    public static readonly Citation SymAe = new(
        "Koireng and Bharadwaj",
        "2024",
        "Enhanced receiver function imaging of crustal structures using symmetric autoencoders",
        "Preprint"
    );

    public static readonly Citation HKappa = new(
        "Zhu and Kanamori",
        "2000",
        "Moho depth variation in southern California from teleseismic receiver functions",
        "J. Geophys. Res. 105, 2969–2980"
    );

    public static readonly Citation HkVit = new(
        "Qu and He",
        "n.d.",
        "Vision transformer-based H-κ method (HkViT) for predicting crustal thickness and Vp/Vs ratio from "
            + "receiver functions",
        "Preprint, Peking University"
    );

    public static readonly Citation Sediment = new(
        "Yu et al.",
        "2015",
        "Determining crustal structure beneath seismic stations overlying a low-velocity sedimentary layer "
            + "using receiver functions",
        "J. Geophys. Res. Solid Earth 120, 3208–3218"
    );

    public static readonly Citation Harmonics = new(
        "Li et al.",
        "2019",
        "A generalized H-κ method with harmonic corrections on Ps and its crustal multiples in receiver functions",
        "J. Geophys. Res. Solid Earth 124, 3782–3801"
    );

    public static readonly Citation PhaseWeighting = new(
        "Schimmel and Paulssen",
        "1997",
        "Noise reduction and detection of weak, coherent signals through phase-weighted stacks",
        "Geophys. J. Int. 130, 497–505"
    );

    public static readonly Citation HarmonicDecomposition = new(
        "Bianchi et al.",
        "2010",
        "Mapping seismic anisotropy using harmonic decomposition of receiver functions: an application to Northern "
            + "Apennines, Italy",
        "J. Geophys. Res. 115, B12317"
    );

    public static readonly Citation JointSplitting = new(
        "Liu and Niu",
        "2012",
        "Estimating crustal seismic anisotropy with a joint analysis of radial and transverse receiver function data",
        "Geophys. J. Int. 188, 144–164"
    );

    public static readonly Citation DippingRays = new(
        "Frederiksen and Bostock",
        "2000",
        "Modelling teleseismic waves in dipping anisotropic structures",
        "Geophys. J. Int. 141, 401–412"
    );

    public static readonly Citation Transdimensional = new(
        "Bodin et al.",
        "2012",
        "Transdimensional inversion of receiver functions and surface wave dispersion",
        "J. Geophys. Res. 117, B02301"
    );

    public string Reference => $"{Authors} ({Year}). {Title}. {Source}.";
}
