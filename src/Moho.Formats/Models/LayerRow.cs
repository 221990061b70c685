using Moho.Seismology.Synthetics;

namespace Moho.Formats.Models;

/// <summary>A layer as it was read from a file, before it is checked.</summary>
/// <param name="Place">Where a message points to, such as "Row 2".</param>
internal sealed record LayerRow(string Place, Layer Layer);
