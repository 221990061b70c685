using Moho.Formats;
using Moho.Formats.Text;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// One of the survey's CSV files. Every command leaves it showing the results that hold, and no others. Scripts rely
/// on the columns, so new ones go at the end.
/// </summary>
internal abstract class TableStep(string fileName, params string[] columns) : ArrayStep(fileName)
{
    public sealed override bool IsView => true;

    /// <summary>Whether the file is there, with no rows, before its stage has ever run.</summary>
    public virtual bool IsAlwaysWritten => false;

    public string PathIn(Survey survey) => Path.Combine(survey.Folder, Name);

    public sealed override IEnumerable<string> Files(Survey survey) => [PathIn(survey)];

    public sealed override void Withdraw(Survey survey) => File.Delete(PathIn(survey));

    /// <summary>The rows that belong to no station, which come first.</summary>
    protected virtual void WriteSurveyRows(CsvWriter csv, StationReader results) { }

    protected abstract void WriteRows(CsvWriter csv, StationResults station);

    protected sealed override ArrayResult Make(StepWork work)
    {
        // An interruption does not stop it, so that the table shows what was stored before.
        RunContext run = work.Run with { Cancellation = default };
        string top = CsvWriter.Lines(csv =>
        {
            csv.Row(columns);
            WriteSurveyRows(csv, work.Results);
        });
        IEnumerable<string> stations = work.Results.Stream(run, own => CsvWriter.Lines(csv => WriteRows(csv, own)));
        AtomicFile.WriteText(PathIn(work.Survey), output =>
        {
            foreach (string lines in stations.Prepend(top))
                output.Write(lines);
        });
        return new();
    }
}
