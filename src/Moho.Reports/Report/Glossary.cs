using Moho.Learning.Crust;
using Moho.Learning.Denoising;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Inversion;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;

namespace Moho.Reports.Report;

/// <summary>The words of the tables, explained for a reader who has only the report.</summary>
internal static class Glossary
{
    public static string Of(CrustWarning flag) =>
        flag switch
        {
            CrustWarning.GridEdge => "The maximum lies on the edge of the grid; the true one may lie beyond it.",
            CrustWarning.RivalMaximum => "A separate maximum is nearly as high.",
            CrustWarning.FewRfs => "The estimate rests on few receiver functions.",
            CrustWarning.RejectedRfs =>
                "Quality control kept nothing, so the least bad of the rejected receiver functions were used.",
            CrustWarning.Sediment => "Slow cover delays the Moho's arrivals, which biases the plain stacks.",
            CrustWarning.BackAzimuthGap => "The back-azimuths leave too wide a gap for H-κ-c.",
            CrustWarning.MethodsDisagree =>
                "A stack is sure of another crust, and none comes near the network's, so the errors are widened.",
            CrustWarning.UnlikeTraining =>
                "The network was not trained on receiver functions like these, so the errors are widened.",
            CrustWarning.PoorlyConstrained => "The error of H is over a tenth of H, and over 2 km.",
            CrustWarning.VirtualRfs => "The estimate comes from virtual receiver functions.",
            _ => "",
        };

    public static string Of(AnisotropyVerdict verdict) =>
        verdict switch
        {
            AnisotropyVerdict.Anisotropic => "The RFs demand an anisotropic crust.",
            AnisotropyVerdict.Dipping => "The RFs demand a dipping Moho.",
            AnisotropyVerdict.Both => "The RFs demand both an anisotropic crust and a dipping Moho.",
            AnisotropyVerdict.Neither => "The RFs demand neither anisotropy nor a dip, and rule out large ones.",
            _ => "The RFs cannot tell whether the crust is anisotropic or the Moho dips.",
        };

    public static string Of(AnisotropyWarning flag) =>
        flag switch
        {
            AnisotropyWarning.NoTransverse => "They have no transverse component.",
            AnisotropyWarning.FewRfs => "Too few were kept.",
            AnisotropyWarning.FewDirections => "The earthquakes lie in too few directions.",
            AnisotropyWarning.NoMoho => "The Moho itself is not clear.",
            AnisotropyWarning.Noisy => "They are too noisy.",
            AnisotropyWarning.DipOrAnisotropy => "They vary with direction, but either could explain that.",
            AnisotropyWarning.Unexplained =>
                "They vary with direction, but not as one dipping, anisotropic layer makes them.",
            AnisotropyWarning.DipNotExcluded => "A large dip is not ruled out.",
            AnisotropyWarning.AnisotropyNotExcluded => "A large split is not ruled out.",
            AnisotropyWarning.TurnedSensor =>
                "The sensor points away from its stated azimuth, and that was allowed for.",
            _ => "",
        };

    public static string Of(ProfileWarning flag) =>
        flag switch
        {
            ProfileWarning.NotConverged => "The independent runs disagree, so the band is not to be trusted.",
            ProfileWarning.NoDispersion =>
                "There is no dispersion. RFs fix only delays, so the speeds owe much to the prior.",
            ProfileWarning.NoRfs => "No RF was kept, and dispersion alone cannot place an interface.",
            ProfileWarning.FewRfs => "There are too few RFs to measure their noise well.",
            ProfileWarning.PoorFit => "The models miss some of the data by over three times their errors.",
            _ => "",
        };

    public static string Of(CheckKind check) =>
        check switch
        {
            CheckKind.Halves => "Two halves of the earthquakes give the same bins",
            CheckKind.Smoothness => "Bins that are neighbours in back-azimuth are alike",
            CheckKind.Neighbour => "The nearest other station has like bins",
            CheckKind.Nuisance => "The choice of nuisance code does not matter",
            _ => "",
        };

    public static string Of(BinKind kind) =>
        kind switch
        {
            BinKind.Virtual => "Virtual RFs",
            BinKind.LinearStack => "Linear stacks",
            _ => "Phase-weighted stacks",
        };

    public static string Of(DenoiseInput input) => input == DenoiseInput.Kept ? "the kept RFs" : "all RFs, kept or not";

    public static string OfMethod(string method) =>
        method switch
        {
            CrustEstimate.Best => "The recommendation",
            ArrayEstimate.Method => "Vision transformer, with help from neighbouring stations",
            StationAnisotropy.DipMethod => "The waveform fit, with the Moho's dip",
            CrustModel.Method => "Vision transformer",
            SedimentStack.Method => "H-κ stack without the sediment's reverberations",
            HarmonicStack.Method => "H-κ-c: corrected for dip and anisotropy",
            HkStack.Linear => "Linear H-κ stack",
            HkStack.PhaseWeighted => "Phase-weighted H-κ stack",
            _ => "",
        };
}
