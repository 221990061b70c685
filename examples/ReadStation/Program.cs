// Prints one station's estimates, and stacks its kept RFs again at other speeds: ReadStation SURVEY NET.STA
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow;

SurveyFolder survey = SurveyFolder.Open(args[0]);
StationId station = StationId.Parse(args[1]);

foreach (CrustSummary crust in survey.ReadEstimates(station))
{
    string thickness = $"H {crust.HKm:0.0} +/- {crust.HErrorKm:0.0} km";
    string flags = string.Join(' ', crust.Flags);
    Console.WriteLine($"{crust.Method, -20} {thickness}, Vp/Vs {crust.Kappa:0.000} {flags}");
}

ReceiverFunction[] kept = [.. survey.ReadRfs(station).Where(rf => rf.Keep).Select(rf => rf.Rf)];
for (double vp = 6; vp < 6.7; vp += 0.3)
{
    CrustSummary stacked = CrustSummary.ByStacking(kept, vp);
    Console.WriteLine($"With Vp {vp:0.0} km/s, {kept.Length} RFs give H {stacked.HKm:0.0} km");
}
