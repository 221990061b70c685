using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Migration;

/// <summary>
/// Moves one station's results of the first release into the table of results. That release stored only a fingerprint
/// of what each was made from. Where the survey's settings give the same fingerprint, they become its provenance.
/// </summary>
internal sealed class FirstFormatStation(StationStore store, SurveyResults results)
{
    private const string Release = "0.1.0";

    private readonly FirstFormatTables _tables = new(store.Database);
    private readonly FirstFormatFingerprints _expected = new(
        results.Survey,
        results.Procedures.Settings,
        store.Station
    );

    public void Convert()
    {
        store.SaveDigests();
        foreach (string recipe in _tables.RfRecipes().Where(recipe => recipe == _expected.OfRfs()))
            store.Rfs.SaveProcedure(recipe, results.Procedures.Of(["records", "deconvolution"], 1).OfRelease(Release));

        Dictionary<string, Verdict> verdicts = _tables.Verdicts();
        List<StoredRf> rfs = JudgedRfs(verdicts);
        ConvertVerdicts(rfs, verdicts);

        string? ofBins = _tables.FingerprintOfBins();
        if (ofBins is not null)
            Save(DenoiseStage.Bins, _tables.Bins(), Agrees(ofBins, _expected.OfBins(rfs)));
        if (_tables.FingerprintOf("hk") is { } ofEstimates)
        {
            Save(
                HkStage.OwnEstimates,
                new OwnCrust(_tables.Estimates()),
                _expected.OfEstimates(rfs, ofBins)?.Contains(ofEstimates) ?? true
            );
        }
        _tables.Drop();
    }

    /// <summary>A result whose model has gone cannot be checked, and is given the benefit of the doubt.</summary>
    private static bool Agrees(string? stored, string? expected) =>
        stored is not null && (expected ?? stored) == stored;

    /// <summary>As the first release read them.</summary>
    private List<StoredRf> JudgedRfs(Dictionary<string, Verdict> verdicts)
    {
        List<StoredLabel> labels = store.Labels.Read();
        return store
            .Rfs.Read(withSamples: false)
            .ConvertAll(rf =>
                rf with
                {
                    Verdict = verdicts.GetValueOrDefault(rf.Fingerprint),
                    Label = labels.FindLast(label => label.Event.IsSameAs(rf.Event))?.Keep,
                }
            );
    }

    private void ConvertVerdicts(List<StoredRf> rfs, Dictionary<string, Verdict> verdicts)
    {
        string? stored = _tables.FingerprintOf("qc");
        if (stored is null && verdicts.Count == 0)
            return;
        bool coversAll = verdicts.Count == rfs.Count;
        bool isChecked = rfs.Count == 0 || (coversAll && stored != "" && Agrees(stored, _expected.OfVerdicts(rfs)));
        if (isChecked || !coversAll)
        {
            Save(QualityStage.Verdicts, verdicts, holds: isChecked);
            return;
        }

        // A program may have given them, so they hold although their settings are unknown.
        Dictionary<string, string> inputs = new() { [ComputeStage.Rfs.Name] = store.ReadHeader().RfDigest };
        Save(QualityStage.Verdicts, verdicts, new Provenance(Procedure.Unknown, inputs));
    }

    /// <param name="holds">False keeps it as a result that is outdated.</param>
    private void Save(StationStep step, object value, bool holds)
    {
        if (!holds)
        {
            Save(
                step,
                value,
                new Provenance(Procedure.Unknown, new Dictionary<string, string> { [ComputeStage.Rfs.Name] = "" })
            );
            return;
        }

        // What it took from across the array was not recorded, and is left out.
        StationHeader header = store.ReadHeader();
        Dictionary<string, string> inputs = step.Follows(results.Procedures.Settings)
            .Where(earlier => !earlier.IsAcrossArray)
            .ToDictionary(earlier => earlier.Name, earlier => results.DigestAt(earlier, header));
        Save(step, value, new Provenance(results.Procedures.Of(step, store.Station).OfRelease(Release), inputs));
    }

    private void Save(StationStep step, object value, Provenance provenance)
    {
        StoredValue encoded = StoredJson.Encode(value);
        store.Results.Save(step.Name, new(encoded.Digest(), provenance, new Dictionary<string, string>()), encoded);
    }
}
