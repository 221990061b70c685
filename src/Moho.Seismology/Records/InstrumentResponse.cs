namespace Moho.Seismology.Records;

/// <summary>What an inventory says of a channel's response besides its sensitivity.</summary>
/// <param name="Unit">That the sensitivity counts in, as written, such as M/S. Empty where it is not given.</param>
/// <param name="FrequencyHz">At which the sensitivity holds.</param>
internal sealed record InstrumentResponse(string Unit, double? FrequencyHz, PolesAndZeros? Shape = null);
