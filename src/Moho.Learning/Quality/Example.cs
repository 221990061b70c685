namespace Moho.Learning.Quality;

/// <summary>A prepared RF and what it should score.</summary>
/// <param name="Target">
/// 1 for good and 0 for bad. A doubtful RF lies between: it is learnt from, but never counted in a score.
/// </param>
internal sealed record Example(float[] Row, float Target)
{
    public bool IsClear => Target is 0 or 1;
    public bool IsGood => Target >= 0.5;
}
