! The job controller.

.FACILITY JBC, 4 /SYSTEM

.LITERAL JBC$_NORMAL = JBC$_FACILITY@16 + SS$_NORMAL

.BASE 3
    INVQUENAM   /FATAL   <invalid queue name>
.BASE 7
    NOSUCHQUE   /ERROR   <no such queue>
    NOSUCHJOB   /ERROR   <no such job>
    NORESTART   /ERROR   <specified job cannot be restarted>
    NOQUESPACE  /ERROR   <no space in queue file>
    STARTED     /ERROR   <queue already started>
.BASE 16
    JOBABORT    /FATAL   <job aborted during execution>
.BASE 18
    INVPARLEN   /FATAL   <invalid parameter length>
.BASE 26
    JOBDELETE   /FATAL   <job deleted before execution>
.BASE 29
    QUERESET    /FATAL   <job aborted during execution because queue was reset>
.BASE 31
    EXECUTING   /ERROR   <job executing on queue prevents requested operation>
.BASE 33
    MISREQPAR   /FATAL   <missing required parameter>
.BASE 59
    NOSUCHENT   /ERROR   <no such entry>
.BASE 68
    QUENOTMOD   /INFO    <modifications not made to running queue>
.BASE 73
    JOBNOTEXEC  /ERROR   <specified job is not executing>

! The numbers from here on are this product's own.
.BASE 3584
    NODSTQUE    /ERROR   <no such destination queue>
    INCDSTQUE   /ERROR   <destination queue type inconsistent with requested operation>
    QUENOTSTOP  /ERROR   <queue must be stopped to perform operation>
    QUE_CLOSED  /ERROR   <queue closed, jobs not accepted>
    NOSLURM     /ERROR   <the Slurm controller cannot be reached>
    SLURMERR    /ERROR   <Slurm command !AS failed>
    SLURMLAG    /WARNING <the queue and Slurm are out of step until Slurm answers>
    PRINTERR    /ERROR   <the host's print system did not take the job>
    TIMEOUT     /ERROR   <the job did not end within the time allowed>
    NOTEMPTY    /ERROR   <queue must be empty to perform operation>
    NOTASSIGN   /ERROR   <queue is not assigned to another>
    DAMAGED     /FATAL   <line !UL of the queue file !AS is damaged - mend it or take it out>
    NOMOREQUE   /ERROR   <no more queues found>
    NOMOREJOB   /ERROR   <no more jobs found>
    NOMOREENT   /ERROR   <no more entries found>
    NOMOREFILE  /ERROR   <no more files found>

.END
