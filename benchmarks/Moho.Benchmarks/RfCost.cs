namespace Moho.Benchmarks;

/// <summary>A program's processor time, and how many RFs it made. The scripts that run seispy on an array print this.</summary>
internal sealed record RfCost(double Seconds, int RfCount);
