namespace Moho.Benchmarks;

/// <summary>What the scripts that run seispy on a whole array print: its processor time, and how many RFs it made.</summary>
internal sealed record PeerCost(double Seconds, int RfCount);
