using Moho.Seismology;

namespace Moho.Formats;

/// <summary>Content that breaks its format. The message gives the cause; whoever catches it knows the file.</summary>
internal sealed class BadFileException(string message, Exception? inner = null) : MohoException(message, inner)
{
    /// <summary>Whether an exception is the fault of a file or the file system, and not of this program.</summary>
    public static bool Explains(Exception exception) =>
        exception is BadFileException or IOException or UnauthorizedAccessException;
}
