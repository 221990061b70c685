using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Moho.Formats;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Has the disk fetch the next files while the processor works on the last. It acts only on 64-bit Linux, and changes
/// no result.
/// </summary>
internal static class ReadAhead
{
    /// <summary>The files of so many items are asked for at a time, one such group ahead of the work.</summary>
    private const int Group = 16;

    /// <summary>POSIX_FADV_WILLNEED.</summary>
    private const int WillNeed = 3;

    /// <summary>All of a small record, and the head of any other file.</summary>
    private const long Bytes = 64 << 10;

    private static readonly Fadvise? Advise = FindFadvise();

    private delegate int Fadvise(SafeFileHandle file, long offset, long length, int advice);

    /// <summary>
    /// As <see cref="RunContext.Map{T, TResult}(IReadOnlyList{T}, Func{T, TResult})"/>, for work that reads files.
    /// </summary>
    /// <param name="files">
    /// Those that an item will read. They must be regular files, since opening a named pipe would wait for ever.
    /// </param>
    public static TResult[] Map<T, TResult>(
        RunContext run,
        IReadOnlyList<T> items,
        Func<T, IEnumerable<string>> files,
        Func<T, TResult> map
    )
    {
        void AskFrom(int first)
        {
            foreach (string path in items.Skip(first).Take(Group).SelectMany(files))
                Ask(path);
        }

        TResult MapItem(int index)
        {
            if (index % Group == 0)
                AskFrom(index + Group);
            return map(items[index]);
        }

        AskFrom(0);
        return run.Map([.. Enumerable.Range(0, items.Count)], MapItem);
    }

    private static Fadvise? FindFadvise()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
            return null;
        if (!NativeLibrary.TryLoad("libc.so.6", out nint libc))
            return null;
        bool found = NativeLibrary.TryGetExport(libc, "posix_fadvise", out nint address);
        return found ? Marshal.GetDelegateForFunctionPointer<Fadvise>(address) : null;
    }

    private static void Ask(string path)
    {
        if (Advise is null)
            return;
        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite);
            _ = Advise(file, 0, Bytes, WillNeed);
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            // Reading the file will report it.
        }
    }
}
