using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Labels;

/// <summary>
/// A note in the survey that a review still has to make the results that its labels outdated. If the review is killed,
/// the next <c>moho review</c> or <c>moho report</c> finds the note and does so.
/// </summary>
internal sealed class PendingLabels(Survey survey)
{
    private readonly string _path = Path.Combine(survey.Folder, ".labels-pending");

    public bool Exist => File.Exists(_path);

    /// <summary>Differs each time the note is left; null where there is none.</summary>
    public string? Mark
    {
        get
        {
            try
            {
                return Exist ? File.ReadAllText(_path) : null;
            }
            catch (IOException)
            {
                // The review is writing or removing it at this moment.
                return null;
            }
        }
    }

    public void Note() =>
        File.WriteAllText(_path, $"moho report or moho review brings the results up to date. {Guid.NewGuid():N}\n");

    /// <summary>Removes the note, unless it has been left again since it had this mark.</summary>
    public void Clear(string? mark)
    {
        if (mark is not null && mark == Mark)
            File.Delete(_path);
    }
}
