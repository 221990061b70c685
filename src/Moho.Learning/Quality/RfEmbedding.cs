namespace Moho.Learning.Quality;

/// <summary>What a network makes of one RF.</summary>
/// <param name="Features">The input of its last layer.</param>
/// <param name="Logit">Of its calibrated probability.</param>
internal sealed record RfEmbedding(float[] Features, double Logit);
