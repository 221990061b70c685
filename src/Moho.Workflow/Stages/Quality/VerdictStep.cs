using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Quality;

/// <summary>
/// A verdict on each RF, by its fingerprint. Both the network and the rules compare an RF with its station's others,
/// so one new RF has all of them judged again.
/// </summary>
internal sealed class VerdictStep() : StationStep<Dictionary<string, Verdict>>("qc")
{
    public override bool UsesNetworks => true;

    public override IEnumerable<string> Reads(MohoSettings settings) => ["quality", "rules"];

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        QualityStage.SelfTraining.IsNeeded(settings)
            ? [ComputeStage.Rfs, QualityStage.SelfTraining]
            : [ComputeStage.Rfs];

    protected override void Make(StationWork<Dictionary<string, Verdict>> work)
    {
        string name = work.Settings.Quality.Model;
        if (name == QualitySettings.SelfModel && !QualityStage.SelfTraining.Succeeded(work.Results))
            name = QualitySettings.RulesModel;

        ModelCatalogue models = ModelCatalogue.Quality;
        string decidedBy = models.IsBuiltIn(name) ? name : models.NameInTables(name, work.Survey);
        using QualityModel? model =
            name == QualitySettings.RulesModel ? null : new(models.Read(name, work.Survey), work.Device);
        work.EachStation("Selecting RFs", station => Judge(station.ReadRfs(), model, decidedBy, work.Settings));
    }

    /// <param name="model">
    /// Null lets the rules decide. They are applied either way, to tell the user why an RF is poor.
    /// </param>
    private static Dictionary<string, Verdict> Judge(
        List<StoredRf> stored,
        QualityModel? model,
        string decidedBy,
        MohoSettings settings
    )
    {
        ReceiverFunction[] rfs = [.. stored.Select(rf => rf.Rf)];
        Rule[] failed = QualityRules.Apply(rfs, settings.Rules);
        double[]? probabilities = model?.Score(rfs);
        Dictionary<string, Verdict> verdicts = [];
        for (int i = 0; i < rfs.Length; i++)
        {
            double quality = probabilities?[i] ?? QualityRules.Score(rfs[i], failed[i]);
            bool keep = probabilities is null ? failed[i] == Rule.None : quality >= settings.Quality.Threshold;
            verdicts[stored[i].Fingerprint] = new(quality, keep, decidedBy, Names.Words(failed[i]));
        }

        return verdicts;
    }
}
