{% include "form/service.js" %}

{% include "form/fields.js" %}

{% include "form/request.js" %}

{% include "form/columns.js" %}

{% include "form/reading.js" %}

{% include "form/planning.js" %}
