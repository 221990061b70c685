using Microsoft.Data.Sqlite;
using Moho.Seismology;

namespace Moho.Workflow.Storage;

/// <summary>A SQLite file whose schema is brought up to date when it is opened. It uses the rollback journal, since WAL fails on network file systems.</summary>
internal sealed class Database : IDisposable
{
    private readonly string _path;
    private readonly SqliteConnection _connection;
    private SqliteTransaction? _transaction;

    /// <param name="migrations">The SQL that leads from each <c>user_version</c> to the next, from zero.</param>
    public Database(string path, IReadOnlyList<string> migrations)
    {
        _path = path;
        _connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Pooling = false,
                ForeignKeys = true,
                DefaultTimeout = 120,
            }.ToString()
        );
        try
        {
            Guard(_connection.Open);
            int Version() => Query("PRAGMA user_version", row => row.GetInt32(0))[0];
            if (Version() > migrations.Count)
            {
                throw new MohoException(
                    $"{path} has format version {Version()}, and this Moho reads up to {migrations.Count}. Use a newer Moho."
                );
            }
            if (Version() < migrations.Count)
            {
                Transact(() =>
                    Execute(
                        string.Join(';', migrations.Skip(Version()).Append($"PRAGMA user_version = {migrations.Count}"))
                    )
                );
            }
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    /// <summary>All of the work is stored, or none.</summary>
    public void Transact(Action work) =>
        Guard(() =>
        {
            using (_transaction = _connection.BeginTransaction())
            {
                try
                {
                    work();
                    _transaction.Commit();
                }
                finally
                {
                    _transaction = null;
                }
            }
        });

    /// <summary>The values stand for ?1, ?2 and so on.</summary>
    public void Execute(string sql, params object?[] values) => ExecuteEach(sql, [values]);

    public void ExecuteEach(string sql, IEnumerable<object?[]> rows) =>
        Guard(() =>
        {
            using SqliteCommand command = new(sql, _connection, _transaction);
            foreach (object?[] values in rows)
                Bind(command, values).ExecuteNonQuery();
        });

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        List<T> rows = [];
        Guard(() =>
        {
            using SqliteCommand command = new(sql, _connection, _transaction);
            using SqliteDataReader reader = Bind(command, values).ExecuteReader();
            while (reader.Read())
                rows.Add(read(reader));
        });
        return rows;
    }

    public void Dispose() => _connection.Dispose();

    private static SqliteCommand Bind(SqliteCommand command, object?[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            (
                i < command.Parameters.Count
                    ? command.Parameters[i]
                    : command.Parameters.Add(new SqliteParameter($"?{i + 1}", null))
            ).Value = values[i] ?? DBNull.Value;
        }
        return command;
    }

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (SqliteException exception)
        {
            const int Corrupt = 11,
                NotADatabase = 26;
            throw exception.SqliteErrorCode is Corrupt or NotADatabase
                ? new DamagedStoreException(
                    $"{_path} is damaged. Restore it, or move it away and run moho compute again.",
                    exception
                )
                : new MohoException($"{_path}: {exception.Message}", exception);
        }
    }
}

/// <summary>One station's file cannot be read. The others still can.</summary>
internal sealed class DamagedStoreException(string message, Exception inner) : MohoException(message, inner);
