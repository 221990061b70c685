namespace Moho.Formats.Text;

/// <summary>The lines of a file that could not be read, each with its cause.</summary>
internal sealed class LineProblems
{
    public List<string> Messages { get; } = [];

    /// <exception cref="BadFileException">There are so many that the file as a whole is at fault.</exception>
    public void Add(int lineNumber, string cause)
    {
        if (Messages.Count == Limits.BadRows)
            throw new BadFileException($"More than {Limits.BadRows:N0} rows cannot be read. {Messages[0]}");
        Messages.Add($"Line {lineNumber}: {cause}");
    }
}
