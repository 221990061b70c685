using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Moho.Formats;

namespace Moho.Workflow.Ingest;

/// <summary>Has the disk fetch the next files while the processor works on the last. It acts only on 64-bit Linux, and changes no result.</summary>
internal static class ReadAhead
{
    private const int Group = 16,
        WillNeed = 3;

    /// <summary>All of a small record, and the head of any other file.</summary>
    private const long Bytes = 64 << 10;

    private static readonly Fadvise? Advise =
        OperatingSystem.IsLinux()
        && Environment.Is64BitProcess
        && NativeLibrary.TryLoad("libc.so.6", out nint libc)
        && NativeLibrary.TryGetExport(libc, "posix_fadvise", out nint address)
            ? Marshal.GetDelegateForFunctionPointer<Fadvise>(address)
            : null;

    private delegate int Fadvise(SafeFileHandle file, long offset, long length, int advice);

    /// <summary>As <see cref="RunContext.Map{T, TResult}(IReadOnlyList{T}, Func{T, TResult})"/>, for work that reads files.</summary>
    /// <param name="files">Those that an item will read. They must be regular files, since opening a named pipe would wait for ever.</param>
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

        AskFrom(0);
        return run.Map([.. items.Index()], entry =>
        {
            if (entry.Index % Group == 0)
                AskFrom(entry.Index + Group);
            return map(entry.Item);
        });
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
