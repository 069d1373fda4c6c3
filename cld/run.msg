! RUN, when it creates a process.

.FACILITY RUN, 192 /SYSTEM

    CREPRC      /FATAL   <process creation failed>
.BASE 4094
    PROC_ID     /SUCCESS <identification of created process is !XL>

.END
