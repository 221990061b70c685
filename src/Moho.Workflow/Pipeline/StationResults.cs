using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>One station's open file, of which only the results that hold can be read.</summary>
internal sealed class StationResults : IDisposable
{
    private readonly SurveyResults _survey;
    private readonly HashSet<Step>? _readable;
    private readonly Dictionary<(string Step, string Digest, bool WithSamples), object?> _alreadyRead = [];
    private RfChanges? _rfChanges;

    /// <param name="readable">What the step that reads it follows; null for a reader that stores no result.</param>
    public StationResults(SurveyResults survey, StationStore store, HashSet<Step>? readable)
    {
        _survey = survey;
        _readable = readable;
        Store = store;
        Header = survey.Reread(store);
    }

    /// <summary>For those who add RFs or labels.</summary>
    public StationStore Store { get; }

    public StationHeader Header { get; private set; }

    public StationId Station => Store.Station;

    public StationSite? Site
    {
        get
        {
            RequireDeclared(ComputeStage.Rfs);
            return Store.ReadSite();
        }
    }

    public Position? Position => Site?.Position;

    /// <summary>In order of origin time. A step gets the labels and the verdicts only if it follows them.</summary>
    /// <param name="withSamples">Without them the waveforms are empty, and reading is much quicker.</param>
    public List<StoredRf> ReadRfs(bool withSamples = true)
    {
        RequireDeclared(ComputeStage.Rfs);
        List<StoredLabel> labels = MayRead(LabelStage.Labels) ? Store.Labels.Read() : [];
        bool isJudged = MayRead(QualityStage.Verdicts);
        Dictionary<string, Verdict>? verdicts = isJudged ? Read(QualityStage.Verdicts) : null;
        bool awaitsVerdict = isJudged && IsOutdated(QualityStage.Verdicts);

        StoredRf WithDecisions(StoredRf rf) =>
            rf with
            {
                Label = labels.FindLast(label => label.Event.IsSameAs(rf.Event))?.Keep,
                Verdict = verdicts?.GetValueOrDefault(rf.Fingerprint),
                AwaitsVerdict = awaitsVerdict,
            };

        return Store.Rfs.Read(withSamples).ConvertAll(WithDecisions);
    }

    public List<SkippedInput> ReadSkipped()
    {
        RequireDeclared(ComputeStage.Skipped);
        return Store.ReadSkipped();
    }

    /// <summary>Null unless the step's result holds.</summary>
    /// <param name="withSamples">Without them any waveform in the result is empty.</param>
    public T? Read<T>(StationStep<T> step, bool withSamples = true)
        where T : class
    {
        if (Current(step) is not { } result)
            return null;
        var key = (step.Name, result.Digest, withSamples);
        if (!_alreadyRead.TryGetValue(key, out object? value))
            _alreadyRead[key] = value = Store.Results.Read<T>(step.Name, result.Digest, withSamples);
        return (T?)value;
    }

    /// <summary>This station's part in a result across the array; null unless that holds.</summary>
    public T? ReadPart<T>(ArrayStep step)
        where T : class
    {
        RequireDeclared(step);
        if (_survey.Current(step) is null)
            return null;
        using SurveyStore store = new(_survey.Survey.StorePath);
        return store.ReadPart<T>(step.Name, Station);
    }

    public bool MayRead(Step step) => _readable?.Contains(step) != false;

    /// <summary>How the step's result was made; null unless it holds.</summary>
    public Procedure? ProcedureOf(StationStep step) => Current(step)?.Provenance.Procedure;

    /// <summary>Whether the survey uses the step, but has no result of it here that holds.</summary>
    public bool IsOutdated(StationStep step)
    {
        RequireDeclared(step);
        return _survey.IsOutdated(step, Header);
    }

    /// <summary>Has the changes stored with the step's result, in one transaction.</summary>
    public void ChangeRfsOnSave(RfChanges changes) => _rfChanges = changes;

    public void Save(StationStep step, Provenance provenance, object? value, IEnumerable<string> files)
    {
        StoredValue encoded = StoredJson.Encode(value);
        StoredResult result = new(encoded.Digest(), provenance, ResultFiles.Describe(_survey.Survey, files));
        Store.Database.Transact(() =>
        {
            if (_rfChanges is not null)
                Store.SaveRfs(_rfChanges);
            Store.Results.Save(step.Name, result, encoded);
        });
        _rfChanges = null;
        Header = _survey.Reread(Store);
    }

    /// <summary>
    /// Stores a result that the step did not make. It holds until the station's RFs change, or until the user asks for
    /// the stage.
    /// </summary>
    /// <param name="value">Null stands for a step that was left out.</param>
    public void SaveGiven(StationStep step, object? value)
    {
        Dictionary<string, string> inputs = new() { [ComputeStage.Rfs.Name] = Header.RfDigest };
        Save(step, new(Procedure.Unknown, inputs), value, files: []);
    }

    /// <summary>Stores all of them or none. It needs no turn at the survey, since it makes no result.</summary>
    public void AddLabels(IEnumerable<StoredLabel> labels)
    {
        Store.Labels.Add(labels);
        Header = _survey.Reread(Store);
    }

    public void Dispose() => Store.Dispose();

    private StoredResult? Current(StationStep step)
    {
        RequireDeclared(step);
        return _survey.Current(step, Header);
    }

    private void RequireDeclared(Step step)
    {
        if (!MayRead(step))
            throw StationReader.Undeclared(step);
    }
}
