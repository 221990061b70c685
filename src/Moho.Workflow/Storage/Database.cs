using System.Text.Json;
using Microsoft.Data.Sqlite;
using Moho.Seismology;

namespace Moho.Workflow.Storage;

/// <summary>
/// A SQLite file whose schema is brought up to date when it is opened. It uses the rollback journal, since WAL fails
/// on network file systems.
/// </summary>
internal sealed class Database : IDisposable
{
    private const string InMemory = ":memory:";
    private const int LockTimeoutS = 120;

    // SQLite's result codes.
    private const int ReadOnly = 8;
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    private readonly string _path;
    private SqliteConnection _connection;
    private SqliteTransaction? _transaction;

    /// <param name="migrations">The SQL that leads from each <c>user_version</c> to the next, from zero.</param>
    public Database(string path, IReadOnlyList<string> migrations)
    {
        _path = path;
        _connection = ConnectionTo(path);
        try
        {
            Guard(_connection.Open);
            Migrate(migrations);
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Whether the file is old and cannot be written, so that a copy in memory was brought up to date.
    /// </summary>
    public bool IsCopy { get; private set; }

    private int Version => Query("PRAGMA user_version", row => row.GetInt32(0))[0];

    /// <summary>All of the work is stored, or none. Within another transaction it is a part of that one.</summary>
    public void Transact(Action work)
    {
        if (_transaction is not null)
        {
            work();
            return;
        }

        Guard(() =>
        {
            using SqliteTransaction transaction = _connection.BeginTransaction();
            _transaction = transaction;
            try
            {
                work();
                transaction.Commit();
            }
            finally
            {
                _transaction = null;
            }
        });
    }

    /// <summary>The values stand for ?1, ?2 and so on.</summary>
    public void Execute(string sql, params object?[] values) => ExecuteEach(sql, [values]);

    public void ExecuteEach(string sql, IEnumerable<object?[]> rows) =>
        Guard(() =>
        {
            using SqliteCommand command = new(sql, _connection, _transaction);
            foreach (object?[] values in rows)
            {
                Bind(command, values);
                command.ExecuteNonQuery();
            }
        });

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        List<T> rows = [];
        Guard(() =>
        {
            using SqliteCommand command = new(sql, _connection, _transaction);
            Bind(command, values);
            using SqliteDataReader reader = command.ExecuteReader();
            while (reader.Read())
                rows.Add(read(reader));
        });
        return rows;
    }

    public void Dispose() => _connection.Dispose();

    private static SqliteConnection ConnectionTo(string path)
    {
        SqliteConnectionStringBuilder options = new()
        {
            DataSource = path,
            Pooling = false,
            ForeignKeys = true,
            DefaultTimeout = LockTimeoutS,
        };
        return new(options.ToString());
    }

    private static void Bind(SqliteCommand command, object?[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (i == command.Parameters.Count)
                command.Parameters.Add(new SqliteParameter($"?{i + 1}", null));
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }
    }

    private void Migrate(IReadOnlyList<string> migrations)
    {
        int version = Version;
        if (version == migrations.Count)
            return;
        if (version > migrations.Count)
        {
            throw new MohoException(
                $"{_path} has format version {version}, and this Moho reads up to {migrations.Count}. Use a newer Moho."
            );
        }

        // The version is read again inside the transaction, since another process may have been quicker.
        void Apply() =>
            Execute(string.Join(';', migrations.Skip(Version).Append($"PRAGMA user_version = {migrations.Count}")));

        try
        {
            Transact(Apply);
        }
        catch (MohoException exception) when (exception.InnerException is SqliteException { SqliteErrorCode: ReadOnly })
        {
            ContinueInMemory();
            Transact(Apply);
        }
    }

    private void ContinueInMemory()
    {
        using SqliteConnection file = _connection;
        _connection = ConnectionTo(InMemory);
        Guard(_connection.Open);
        Guard(() => file.BackupDatabase(_connection));
        IsCopy = true;
    }

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception)
            when (exception is JsonException or SqliteException { SqliteErrorCode: Corrupt or NotADatabase })
        {
            throw new DamagedStoreException(
                $"{_path} is damaged. Restore it, or move it away and run moho compute again.",
                exception
            );
        }
        catch (SqliteException exception)
        {
            throw new MohoException($"{_path}: {exception.Message}", exception);
        }
    }
}

/// <summary>One station's file cannot be read. The others still can.</summary>
internal sealed class DamagedStoreException(string message, Exception inner) : MohoException(message, inner);

/// <summary>Cells that SQLite's reader has no method for.</summary>
internal static class DatabaseCells
{
    public static double? Number(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetDouble(column);

    public static string? Text(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    /// <summary>Raw 32-bit floats.</summary>
    public static float[]? Samples(this SqliteDataReader row, int column) =>
        row.IsDBNull(column)
            ? null
            : System
                .Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(row.GetFieldValue<byte[]>(column))
                .ToArray();
}
