! REPLY and REQUEST. No recording shows these numbers, so they are this product's own.

.FACILITY OPCOM, 5 /SYSTEM

.BASE 256
    OPRNOTIF    /SUCCESS <operator has been notified, !AS>
    OPREPLY     /SUCCESS <!AS!/!AS, request !UL was completed by operator !AS>
    RQSTPEND    /SUCCESS <!AS!/!AS, request !UL is pending by operator !AS>
    RQSTABORT   /FATAL   <!AS!/!AS, request !UL was aborted by operator !AS>
    NOPERATOR   /WARNING <no operator coverage>
    NOSUCHRQST  /ERROR   <there is no outstanding request !UL>
    NOACTION    /ERROR   <REPLY needs a qualifier that says whom to tell, or what to do>

.END
