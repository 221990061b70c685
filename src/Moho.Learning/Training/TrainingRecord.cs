namespace Moho.Learning.Training;

/// <summary>How a model was trained, as its file keeps it.</summary>
internal record TrainingRecord(Recipe Training, long Seed)
{
    public const string Section = "recipe";
}
